"""Prints the results of scim2-tester as JSON. A check that it skips is left out."""

import json
import os

import httpx2
from scim2_client.engines.httpx2 import SyncSCIMClient
from scim2_tester import Status, check_server

PASSING = {Status.SUCCESS, Status.COMPLIANT, Status.ACCEPTABLE}

client = httpx2.Client(
    base_url=os.environ["SCIM_URL"],
    headers={"Authorization": f"Bearer {os.environ['SCIM_TOKEN']}"},
    timeout=60,
    # A proxy in the environment would take the requests away from the local server.
    trust_env=False,
)
cases = [
    {"name": result.title, "failures": [] if result.status in PASSING else [str(result.reason)]}
    for result in check_server(SyncSCIMClient(client), seed=1)
    if result.status is not Status.SKIPPED
]
print(json.dumps(cases))
