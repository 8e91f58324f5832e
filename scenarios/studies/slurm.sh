#!/usr/bin/env bash
#SBATCH --job-name=gossipsim
#SBATCH --array=0-15
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --requeue
#
# Runs a study as a Slurm job array. A task that is requeued, or submitted again, does only the rest.
#
#   job=$(sbatch --parsable slurm.sh study.yaml)
#   sbatch --dependency="afterok:$job" --wrap 'gossipsim merge shards/* --out results/study'

set -euo pipefail
exec gossipsim run "$1" --resume --jobs "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --out "shards/$SLURM_ARRAY_TASK_ID"
