"""The independent arithmetic of `eaqcc verify`. It shares none with `core` or the kernels."""
