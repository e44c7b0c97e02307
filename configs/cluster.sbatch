#!/bin/bash
#SBATCH --job-name=eaqcc
#SBATCH --nodes=8
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=64
#SBATCH --time=12:00:00
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --no-kill
#SBATCH --signal=B:TERM@60

# Runs one eaqcc command on a Ray cluster made of the job's nodes. docs/guide/cluster.md explains it.
#   sbatch configs/cluster.sbatch search configs/cluster.toml
#
# --exclusive  Two jobs' Ray processes on one node would compete for the same ports.
# --mem=0      Asks for all of each node's memory, which Ray assumes that it has.
# --no-kill    The job goes on when a node is lost.
# --signal     At the time limit Slurm signals every process at once. This warns the script a minute earlier,
#              so that it can end them in order.

set -euo pipefail

port=${EAQCC_RAY_PORT:-6379}
seconds_to_start=${EAQCC_RAY_PATIENCE:-120}

fail() {
  echo "error: $*" >&2
  exit 1
}

# The IPv4 address of this node's name. Where that is a loopback address, as on Debian, its first other one.
node_address() {
  local address addresses
  read -ra addresses <<<"$(hostname --ip-address) $(hostname --all-ip-addresses)"
  for address in "${addresses[@]}"; do
    [[ $address == 127.* || $address == *:* ]] || break
    address=127.0.0.1
  done
  echo "${address:-127.0.0.1}"
}

# Makes a folder that only this user may enter. It may exist already, since nodes can share /tmp.
make_private() {
  mkdir -m 700 "$1" 2>/dev/null || [[ ! -L $1 && -O $1 ]] || fail "cannot make a private folder $1 on $HOSTNAME"
}

# Left to itself, Ray takes the address that leads to the internet, which the other nodes may not reach.
become_ray_node() {
  exec ray start --node-ip-address="$(node_address)" --block --object-store-memory=$((256 * 2 ** 20)) "$@"
}

(($#)) || fail "no command was given; try: sbatch configs/cluster.sbatch search configs/cluster.toml"
cores=${SLURM_CPUS_PER_TASK:?submit this file with sbatch}
others=$((SLURM_JOB_NUM_NODES - 1))
head=$(node_address)

# With only the first of these settings, Ray's head would still report that its reports are switched off.
export RAY_USAGE_STATS_ENABLED=0 RAY_USAGE_STATS_REPORT_URL=disabled
# Some versions of Ray ask for the token only when told to.
export RAY_AUTH_MODE=${RAY_AUTH_MODE:-token}

# Whatever answers there is not this job's head, and the nodes must not join it.
if (: <>"/dev/tcp/$head/$port") 2>/dev/null; then
  fail "port $port on $head is taken; set EAQCC_RAY_PORT to a free one, and submit again"
fi

# The path is short because Ray's sockets go in it. Ray lets everyone write to its own temporary folder, which
# has the same path on every node. So that is a sub-folder of this one, which only the user may enter.
scratch=$(mktemp -d /tmp/eaqcc-XXXXXX)
on_other_nodes=(srun --nodes="$others" --ntasks="$others" --cpus-per-task="$cores"
  --exclude="$SLURMD_NODENAME" --no-kill --kill-on-bad-exit=0 --wait=0)
started=()

# Ends the newest process first, so that the driver saves its shards while Ray is still up.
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

# The head asks three cloud metadata services where it is, unless its home folder has this file. So it gets a
# home folder of its own, with links to the token, the kernel cache and the user's Python packages.
echo '{}' >"$scratch/ray_bootstrap_config.yaml"
mkdir -p ~/.cache || true
ln -s ~/.ray ~/.cache ~/.local "$scratch"

# Ray would count the cores of the whole machine. The head leaves two of the job's cores to the driver.
HOME=$scratch PYTHONUNBUFFERED=1 become_ray_node --head --port="$port" \
  --num-cpus=$((cores > 2 ? cores - 2 : 1)) --include-dashboard=false --temp-dir="$scratch/ray" \
  >"$scratch/head.log" 2>&1 &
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
  # Slurm copies this file to the first node only, so the others are sent the functions that they need.
  "${on_other_nodes[@]}" bash -c "$(declare -f fail make_private node_address become_ray_node)
    make_private $scratch
    become_ray_node --address=$head:$port --num-cpus=$cores" &
  started=("$!" "${started[@]}")
fi

# In the background, since the shell answers no signal while a command runs in the foreground.
eaqcc "$@" --address "$head:$port" &
started=("$!" "${started[@]}")
wait "$!"
