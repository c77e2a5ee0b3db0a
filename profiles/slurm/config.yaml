# littoral run -- --profile profiles/slurm
# Add your site's slurm_account and slurm_partition under default-resources.
executor: slurm
jobs: 32
latency-wait: 60
slurm-status-command: squeue # works without Slurm's accounting
slurm-init-seconds-before-status-checks: 5
seconds-between-status-checks: 5
default-resources:
  mem_mb: 1000
  runtime: 30
