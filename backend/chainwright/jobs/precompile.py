"""A background process that fills numba's cache, so that no run has to wait for the compiler."""

import sys

import psutil

from chainwright.child import Parent


def main() -> None:
    Parent()  # so that it ends with the server
    psutil.Process().nice(psutil.IDLE_PRIORITY_CLASS if sys.platform == "win32" else 19)
    # Imported only now, because even loading numba should wait its turn.
    from chainwright.engine.compiling import compile_kernels

    compile_kernels()


if __name__ == "__main__":
    main()
