"""The independent route of `eaqcc verify`. It shares no arithmetic with `core` or the kernels."""
