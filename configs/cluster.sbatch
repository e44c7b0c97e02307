#!/bin/bash
#SBATCH --job-name=eaqcc
#SBATCH --nodes=8
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=64
#SBATCH --time=12:00:00
#SBATCH --no-kill

# Runs one eaqcc command on a Ray cluster made of the job's nodes. docs/cluster.md explains it.
#   sbatch configs/cluster.sbatch search configs/cluster.toml --time-limit 11:50:00
# Without --no-kill above, the loss of any one node would end the job.

set -euo pipefail

head=$(hostname)
port=${EAQCC_RAY_PORT:-6379}
seconds_to_start=${EAQCC_RAY_PATIENCE:-120}

fail() {
  echo "error: $*" >&2
  exit 1
}

(($#)) || fail "no command was given; try: sbatch configs/cluster.sbatch search configs/cluster.toml"
cores=${SLURM_CPUS_PER_TASK:?submit this file with sbatch}
others=$((SLURM_JOB_NUM_NODES - 1))

# Whatever answers there is not this job's head, and the nodes must not join it.
if (: <>"/dev/tcp/$head/$port") 2>/dev/null; then
  fail "port $port on $head is taken; set EAQCC_RAY_PORT to a free one, and submit again"
fi

# The path is short because Ray's sockets go in it. Ray makes the same folder on every node.
scratch=$(mktemp -d /tmp/eaqcc-XXXXXX)
on_other_nodes=(srun --nodes="$others" --ntasks="$others" --cpus-per-task="$cores"
  --exclude="$SLURMD_NODENAME" --no-kill --kill-on-bad-exit=0 --wait=0)
started=()

# Newest first, so that the driver saves its shards while Ray is up. `ray stop` would end other jobs' Ray too.
clean_up() {
  trap '' INT TERM
  for process in "${started[@]}"; do
    kill "$process" 2>/dev/null || true
    wait "$process" || true
  done
  if ((others)); then
    timeout 20 "${on_other_nodes[@]}" rm -rf "$scratch" || true
  fi
  rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 130' INT
trap 'exit 143' TERM

# Left to itself, Ray takes its size from the whole machine. The head keeps two cores for the driver.
settings=(--block --disable-usage-stats --object-store-memory=$((256 * 2 ** 20)))
PYTHONUNBUFFERED=1 ray start --head --port="$port" --num-cpus=$((cores > 2 ? cores - 2 : 1)) \
  --include-dashboard=false --temp-dir="$scratch" "${settings[@]}" >"$scratch/head.log" 2>&1 &
started=("$!")

deadline=$((SECONDS + seconds_to_start))
until grep -qs "Ray runtime started" "$scratch/head.log"; do
  if ! kill -0 "${started[0]}" 2>/dev/null || ((SECONDS > deadline)); then
    cat "$scratch/head.log" >&2
    fail "Ray's head did not start on $head; what it wrote is above"
  fi
  sleep 0.2
done

if ((others)); then
  "${on_other_nodes[@]}" ray start --address="$head:$port" --num-cpus="$cores" "${settings[@]}" &
  started=("$!" "${started[@]}")
fi

# In the background, since the shell answers no signal while a command runs in the foreground.
eaqcc "$@" --address "$head:$port" &
started=("$!" "${started[@]}")
wait "$!"
