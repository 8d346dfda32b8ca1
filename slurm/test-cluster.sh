#!/usr/bin/env bash
# A private two-node SLURM on loopback, for tests. It needs root, but no system service.
#
#   apt-get install --no-install-recommends slurmctld slurmd slurm-client munge
#   slurm/test-cluster.sh start FOLDER [PORT]    uses PORT and the next two
#   export SLURM_CONF=FOLDER/slurm.conf
#   slurm/test-cluster.sh stop FOLDER
#
# munge insists that everyone may enter FOLDER and its parents.
set -euo pipefail

usage="usage: test-cluster.sh start|stop FOLDER [PORT]"
here=$(cd "$(dirname "$0")" && pwd)
action=${1:?$usage}
folder=$(realpath -m "${2:?$usage}")
port=${3:-16817}
export SLURM_CONF=$folder/slurm.conf PATH=$PATH:/usr/sbin

# A process id is reused, so it counts only while its command line names this folder.
ours() {
  tr '\0' ' ' 2>/dev/null <"/proc/$1/cmdline" | grep -qF -- "$folder/"
}

stop() {
  if [ -f "$folder/slurmctld.pid" ] && ours "$(cat "$folder/slurmctld.pid")"; then
    scancel --partition=debug || true
    for _ in $(seq 100); do
      [ -z "$(squeue --noheader)" ] && break
      sleep 0.2
    done
  fi
  for file in "$folder"/slurmd-*.pid "$folder/slurmctld.pid" "$folder/munge/pid"; do
    pid=$(cat "$file" 2>/dev/null) && ours "$pid" || continue
    kill "$pid"
    for _ in $(seq 100); do
      ours "$pid" || break
      sleep 0.1
    done
    if ours "$pid"; then kill -9 "$pid"; fi
  done
}

start() {
  if [ "$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 {print $1}')" != 127.0.0.1 ]; then
    echo "The host name must resolve to 127.0.0.1, since SLURM listens on its address." >&2
    exit 1
  fi
  mkdir -p "$folder"/{munge,state,log,spool/n1,spool/n2}
  sed -e "s|@FOLDER@|$folder|g" -e "s|@HOST@|$(hostname -s)|g" \
    -e "s|@PORT0@|$port|" -e "s|@PORT1@|$((port + 1))|" -e "s|@PORT2@|$((port + 2))|" \
    "$here/test-cluster.conf" >"$SLURM_CONF"
  (umask 077 && head -c 128 /dev/urandom >"$folder/munge/key")

  trap stop EXIT
  munged --key-file="$folder/munge/key" --socket="$folder/munge/sock" \
    --pid-file="$folder/munge/pid" --log-file="$folder/log/munged.log" \
    --seed-file="$folder/munge/seed"
  slurmctld -c -f "$SLURM_CONF"
  for node in n1 n2; do slurmd -c -N $node -f "$SLURM_CONF"; done
  for _ in $(seq 150); do
    if [ "$(sinfo --noheader --Node --format=%t 2>/dev/null | grep -cx idle)" = 2 ]; then
      trap - EXIT
      echo "export SLURM_CONF=$SLURM_CONF"
      return
    fi
    sleep 0.2
  done
  tail -n 20 "$folder"/log/*.log >&2
  exit 1
}

case $action in
  start) start ;;
  stop) stop ;;
  *) echo "$usage" >&2 && exit 2 ;;
esac
