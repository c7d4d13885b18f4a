"""The errors that conslaw raises on purpose. Each message names the cause and the mend."""


class ConslawError(Exception):
    """The base of every error that conslaw raises on purpose."""


class InputError(ConslawError, ValueError):
    """The input is wrong or ambiguous."""


class UnsupportedError(InputError):
    """The input makes sense, but lies outside what the chosen method covers."""


class LimitError(ConslawError):
    """A limit on time, memory or size stopped the work."""


class ProofError(ConslawError):
    """A result failed its proof, and is withheld: a strategy or a rule has a fault."""
