"""Writing a long file on a second thread, as that takes about as long as encrypting it."""

from __future__ import annotations

import io
import os
import threading

from mceliece.streams import write_all
from mceliece_cli import signals

_BATCH_BLOCKS = 32


class WriteBehind:
    """A regular file that takes its blocks in batches. A later call raises the error of an earlier batch."""

    def __init__(self, file: io.FileIO) -> None:
        self._file = file
        self._blocks: list[bytes] = []
        self._thread: threading.Thread | None = None
        self._error: Exception | None = None

    def write(self, data: bytes, /) -> None:
        """Take all of `data`."""
        self._blocks.append(data)
        if len(self._blocks) == _BATCH_BLOCKS:
            batch = self._next_batch()
            # The thread inherits this mask. Otherwise it would take the signals that others hold back.
            with signals.deferred():
                thread = threading.Thread(target=self._write_batch, args=[batch])
                thread.start()
                self._thread = thread

    def flush(self) -> None:
        """Write what is left."""
        write_all(self._file, self._next_batch())

    def wait(self) -> None:
        """Return once the file is not in use."""
        if self._thread:
            self._thread.join()

    def _next_batch(self) -> list[bytes]:
        self.wait()
        if self._error:
            raise self._error
        batch, self._blocks = self._blocks, []
        return batch

    def _write_batch(self, batch: list[bytes]) -> None:
        try:
            written = os.writev(self._file.fileno(), batch)
            if written < sum(map(len, batch)):
                write_all(self._file, [b"".join(batch)[written:]])
        except Exception as error:
            self._error = error
