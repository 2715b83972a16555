"""The command `prepare`, which compiles the kernels: the inner loops of the searches."""

from mcwc_search.atlas.pipeline.kernels import all_kernels
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, print_json, say
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.engines.workers import kernel_cache
from mcwc_search.engines.workers.kernels import compile_kernels


def prepare(as_json: flag.AsJson = False) -> Exit:
    # The list has the slowest kernels first, so that the cores finish together. Some stand twice.
    kernels = list(dict.fromkeys(all_kernels()))
    if not all(kernel.is_compiled for kernel in kernels):
        kernel_cache.require_writable()
    with progress_line() as report:
        compiled = compile_kernels(kernels, report)
    kernel_cache.require_saved(kernel.key for kernel in kernels)
    folder = kernel_cache.folder()
    if as_json:
        counts = {"kernels": len(kernels), "compiled": compiled}
        print_json({"status": "ready", **counts, "folder": str(folder)})
    else:
        say(f"all {len(kernels)} kernels are in {folder}; {compiled} of them were compiled now")
    return Exit.YES
