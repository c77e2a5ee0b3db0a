#!/usr/bin/env bash
# Runs the workflow on a real one-node Slurm, and compares the bytes with those of a local run.
# Needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2. Slurm lives in
# private network, host name, mount and process namespaces, so nothing outside sees it or changes.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)

if [ "${1:-}" != inside ]; then
    for program in slurmctld slurmd sbatch munged ip unshare; do
        command -v $program >/dev/null || { echo "$program is not installed" >&2; exit 2; }
    done
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    for project in local cluster; do "$checkout/run" init "$work/$project"; done
    sed -i 's/^shards: [0-9]*/shards: 3/' "$work/cluster/config.yaml"
    (cd "$work/local" && "$checkout/run" run)
    unshare --net --uts --mount --pid --fork --mount-proc "$0" inside "$work"
    diff -r "$work/local/results" "$work/cluster/results"
    echo "Slurm gave the same $(find "$work/cluster/results" -type f | wc -l) files as a local run."
    exit
fi

work=$2
hostname localhost
ip link set lo up
# Slurm looks its host up only if the machine has an address besides 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
# The plugin drops SLURM_CONF, so the configuration must be at its default place.
for folder in /etc/slurm /run; do mount -t tmpfs -o mode=755 tmpfs $folder; done
mkdir /run/munge /run/slurm
head -c 1024 /dev/urandom >/run/munge/key
chmod 400 /run/munge/key
munged --force --key-file /run/munge/key --log-file /run/munge/log --seed-file /run/munge/seed
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=littoral
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
StateSaveLocation=/run/slurm
SlurmdSpoolDir=/run/slurm/spool
SlurmctldLogFile=/run/slurm/controller.log
SlurmdLogFile=/run/slurm/node.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=4000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
slurmctld
slurmd
for _ in $(seq 30); do [ "$(sinfo -h -o %t)" = idle ] && break || sleep 1; done

cd "$work/cluster"
"$checkout/run" run -- --profile "$checkout/profiles/slurm"
ran=$(squeue -h -t COMPLETED | wc -l)
echo "Slurm completed $ran jobs."
# Every job writes one log, so this shows that none ran outside Slurm.
[ "$ran" -eq "$(ls logs/*.log | wc -l)" ]
