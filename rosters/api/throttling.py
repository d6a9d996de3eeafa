"""The API's rate limit."""

from typing import Any

from rest_framework.request import Request
from rest_framework.throttling import UserRateThrottle


class CountingThrottle(UserRateThrottle):
    """Counts from a user's first request until its minute, or other period, has passed.

    The framework's own throttle reads a list and then writes it, and so misses requests that
    arrive at the same moment.
    """

    duration: int
    num_requests: int

    def allow_request(self, request: Request, view: Any) -> bool:
        self.key = self.get_cache_key(request, view)
        try:
            count = self.cache.incr(self.key)
        except ValueError:
            if not self.cache.add(self.key, count := 1, self.duration):
                return self.allow_request(request, view)
            self.cache.set(f"{self.key}:ends", self.timer() + self.duration, self.duration)
        return bool(count <= self.num_requests)

    def wait(self) -> float:
        now = self.timer()
        return float(self.cache.get(f"{self.key}:ends", now + self.duration) - now)
