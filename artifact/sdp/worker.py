"""The process that runs SDPA-GMP, and the only code that knows its private symbols.

The Python API of `sdpa-multiprecision` passes doubles, so this calls the C++ class through its own file interface.
Usage: python worker.py EXTENSION BITS PARAMETERS DATA RESULT [START]. It ends when its standard input is closed.
"""

import _thread  # `threading` would take longer to import than a small problem takes to solve
import ctypes
import os
import sys

CANNOT_LOAD = 3
"""Exit status when the extension is unusable."""

_OBJECT_BYTES = 128 * 1024
_FILE = "P7__sFILE" if sys.platform == "darwin" else "P8_IO_FILE"
_SYMBOLS = {
    "set_precision": "__gmpf_set_default_prec",
    "construct": "_ZN4SDPAC1Ev",
    "set_result_file": f"_ZN4SDPA13setResultFileE{_FILE}",
    "read_parameters": f"_ZN4SDPA13readParameterEPc{_FILE}",
    "read_data": f"_ZN4SDPA9readInputEPc{_FILE}NS_10SparseTypeE",
    "initialise": "_ZN4SDPA15initializeSolveEv",
    "expect_start": "_ZN4SDPA12setInitPointEb",
    "read_start": f"_ZN4SDPA8readInitEPc{_FILE}NS_10SparseTypeE",
    "solve": "_ZN4SDPA5solveEv",
}


def _exit_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def main(extension: str, bits: str, parameters: str, data: str, result: str, start: str | None = None) -> int:
    try:
        library = ctypes.CDLL(extension)
        call = {name: library[symbol] for name, symbol in _SYMBOLS.items()}
    except (OSError, AttributeError) as error:
        print(error, file=sys.stderr)
        return CANNOT_LOAD
    _thread.start_new_thread(_exit_with_parent, ())

    libc = ctypes.CDLL(None)
    libc.fopen.restype = ctypes.c_void_p
    output = ctypes.c_void_p(libc.fopen(result.encode(), b"w"))
    if not output:
        print(f"cannot write {result}", file=sys.stderr)
        return 1
    line_buffered = 1
    libc.setvbuf(output, None, line_buffered, ctypes.c_size_t(0))

    solver = ctypes.create_string_buffer(_OBJECT_BYTES)
    type_from_name = 0
    call["set_precision"](ctypes.c_ulong(int(bits)))
    call["construct"](solver)
    call["set_result_file"](solver, output)
    call["read_parameters"](solver, parameters.encode(), output)
    call["read_data"](solver, data.encode(), output, type_from_name)
    if start:
        call["expect_start"](solver, True)
        call["read_start"](solver, start.encode(), output, type_from_name)
    call["initialise"](solver)
    call["solve"](solver)
    return 1 if libc.ferror(output) or libc.fclose(output) else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
