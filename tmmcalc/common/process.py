"""Settings for a process that is ours alone: the command, or one of its workers."""

import atexit
import gc
import os
import signal


def reduce_gc_passes() -> None:
    """We make many small objects and few cycles; and at exit there is no need to look for any."""
    gc.set_threshold(100_000, 20, 20)
    atexit.register(gc.freeze)


def use_one_thread() -> None:
    """Call before numpy is imported. Its BLAS would start a thread for each core, and we multiply no matrices."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def become_worker() -> None:
    """It ignores Ctrl+C: its parent stops it, with no traceback from each worker. Nor does it outlive a killed one."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    reduce_gc_passes()
    import multiprocessing  # slow to import, and only workers need it
    import threading

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
