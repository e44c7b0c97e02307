"""Runs a command as a job, on a loopback cluster whose head has no cores, and prints the job's output.

`ray job submit` asks the same JobManager, by way of a web server that is not installed here.
"""

import asyncio
import os
import sys

import ray
from ray.cluster_utils import Cluster
from ray.dashboard.modules.job.job_manager import JobManager

assert os.environ["RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"] == "0", "start this with loopback_environment"


async def submit(command):
    worker = ray._private.worker
    manager = JobManager(worker.global_worker.gcs_client, worker._global_node.get_logs_dir_path())
    job = await manager.submit_job(entrypoint=command)
    while not (status := await manager.get_job_status(job)).is_terminal():
        await asyncio.sleep(0.2)
    print(manager.get_job_logs(job), (await manager.get_job_info(job)).message, flush=True)
    return status


cluster = Cluster(initialize_head=True, head_node_args={"num_cpus": 0, "include_dashboard": False})
cluster.add_node(num_cpus=1)
ray.init(cluster.address)
# The test ends the cluster, faster than Ray would.
os._exit(asyncio.run(submit(sys.argv[1])) != "SUCCEEDED")
