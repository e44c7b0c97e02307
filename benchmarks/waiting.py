"""Shards that wait in place of computing, so that two cores can hold many workers, which import this."""

import os
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class WaitingTask:
    subject: str
    index: int
    seconds: float
    result: object

    def warm_up(self):
        pass

    def run(self):
        start = time.time()
        time.sleep(self.seconds)
        return self.result, (os.getpid(), start, time.time())
