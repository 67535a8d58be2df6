"""The processes that run the commands. Work is cancelled by ending its process."""

import asyncio
import json
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing, suppress

_MOST_AT_ONCE, _READY = 4, 2
_LONGEST_LINE = 1 << 31
_WARMING = ("view", "example:killer-whale")
_STOPPED = {
    "status": 1,
    "output": "",
    "messages": ["Error: The work stopped, perhaps for want of memory. Try a smaller job."],
    "files": {},
}


class Workers:
    def __init__(self) -> None:
        self._idle: list[Process] = []
        self._all: list[Process] = []
        self._places = asyncio.Semaphore(_MOST_AT_ONCE)
        self._warming: set[asyncio.Task[None]] = set()

    async def _started(self) -> Process:
        # With -P, a file in the user's folder cannot stand in for a module.
        command = [sys.executable, "-P", "-m", "lifecycle_graph", "worker", "--confined"]
        process = await asyncio.create_subprocess_exec(
            *command, stdin=PIPE, stdout=PIPE, limit=_LONGEST_LINE, start_new_session=True
        )
        self._all = [*(other for other in self._all if other.returncode is None), process]
        return process

    def warm_up(self) -> None:
        """So that an edit never waits for the imports."""

        async def prepare() -> None:
            request = json.dumps({"arguments": _WARMING}).encode()
            async for _ in self._ask(await self._started(), request):
                pass

        living = sum(process.returncode is None for process in self._all)
        for _ in range(_READY - living - len(self._warming)):
            self._warming.add(task := asyncio.create_task(prepare()))
            task.add_done_callback(self._warming.discard)

    async def answer(self, request: bytes) -> AsyncIterator[bytes]:
        """Lines of progress, and then the answer."""
        async with self._places:
            if self._warming and not self._idle:
                await asyncio.wait(self._warming, return_when=asyncio.FIRST_COMPLETED)
            self._idle = [process for process in self._idle if process.returncode is None]
            process = self._idle.pop() if self._idle else await self._started()
            async with aclosing(self._ask(process, request)) as lines:
                async for line in lines:
                    yield line

    async def _ask(self, process: Process, request: bytes) -> AsyncGenerator[bytes, None]:
        assert process.stdin
        assert process.stdout
        finished = False
        try:
            process.stdin.write(request + b"\n")
            while (line := await process.stdout.readline()).startswith(b'{"progress"'):
                yield line
            if finished := line.endswith(b"\n"):
                self._idle.append(process)
            yield line if finished else json.dumps(_STOPPED).encode() + b"\n"
        finally:
            if not finished:
                self._end(process)

    def _end(self, process: Process) -> None:
        with suppress(ProcessLookupError):
            process.kill()
        self._all = [other for other in self._all if other is not process]

    async def close(self) -> None:
        for task in self._warming:
            task.cancel()
        for process in list(self._all):
            self._end(process)
            await process.wait()
