"""Two people, two connections and one moment, against the running product."""

from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError

from tests.support.server import restday


def at_once(call, times=6):
    def status(number):
        try:
            call(number)
        except HTTPError as refusal:
            return refusal.code
        return 200

    with ThreadPoolExecutor(times) as pool:
        return sorted(pool.map(status, range(times)))


def test_two_approvals_at_once_publish_once(demo):
    token = restday("token", "manager@example.com", data=demo.data).stdout.strip()
    waiting = demo.api("rosters/3")
    assert waiting["status"] == "submitted"
    body = {"revision": waiting["revision"]}
    statuses = at_once(lambda _: demo.call("/api/v1/rosters/3/approve/", body, token))
    assert statuses == [200] + [409] * 5
    assert demo.api("rosters/3")["status"] == "published"
    assert demo.call("/api/v1/events/?roster=3&action=published", token=token)["count"] == 1
