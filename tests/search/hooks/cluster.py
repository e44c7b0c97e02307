"""A Ray cluster on loopback, whose head has no cores. It obeys these lines on stdin, and replies to each.

add            Add a node with one core.
remove         Kill the oldest such node.
job COMMAND    Run a shell command as a Ray job, and reply with its status.
"""

import asyncio
import os
import sys

import ray
from ray.cluster_utils import Cluster

assert os.environ["RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"] == "0", "start this with loopback_environment"

QUICK_TO_MISS_A_NODE = {"health_check_initial_delay_ms": 0, "health_check_period_ms": 500}


async def run_job(command):
    """`ray job submit` asks the same JobManager, by way of a web server that is not installed here."""
    from ray.dashboard.modules.job.job_manager import JobManager

    worker = ray._private.worker
    client = worker.global_worker.gcs_client
    if ray.__version__.startswith("2.44."):  # The oldest Ray that eaqcc takes has a second client for this.
        client = ray._private.gcs_utils.GcsAioClient(address=cluster.address)
    manager = JobManager(client, worker._global_node.get_logs_dir_path())
    job = await manager.submit_job(entrypoint=command)
    while not (status := await manager.get_job_status(job)).is_terminal():
        await asyncio.sleep(0.1)
    return status.value


head = {"num_cpus": 0, "include_dashboard": False, "_system_config": QUICK_TO_MISS_A_NODE}
cluster = Cluster(initialize_head=True, head_node_args=head)
ray.init(cluster.address, log_to_driver=False)
print("reply", cluster.address, flush=True)
nodes = []
for line in sys.stdin:
    order, _, command = line.strip().partition(" ")
    if order == "add":
        nodes.append(cluster.add_node(num_cpus=1))
    elif order == "remove":
        cluster.remove_node(nodes.pop(0), allow_graceful=False)
    print("reply", asyncio.run(run_job(command)) if order == "job" else len(nodes), flush=True)
