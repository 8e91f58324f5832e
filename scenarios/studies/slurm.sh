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

# The first submission fixes the number of shards, so that --array=3,7 later means the same ones.
# If even that one is only a part, it is of the array above.
mkdir -p shards
if [[ ! -s shards/.count ]]; then
  count=$SLURM_ARRAY_TASK_COUNT
  if ((SLURM_ARRAY_TASK_ID >= count || ${SLURM_ARRAY_TASK_MAX:-count - 1} != count - 1)); then
    count=$(($(sed -n 's/^#SBATCH --array=0-//p' "$0") + 1))
  fi
  echo "$count" >"shards/.count-$SLURM_ARRAY_TASK_ID"
  mv "shards/.count-$SLURM_ARRAY_TASK_ID" shards/.count
fi
exec gossipsim run "$1" --resume --jobs "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$(<shards/.count)" --out "shards/$SLURM_ARRAY_TASK_ID"
