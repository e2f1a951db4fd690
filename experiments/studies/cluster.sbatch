#!/bin/sh
# A study as a Slurm job array:  sbatch cluster.sbatch SPEC DIR [SHARDS]
# DIR must be on a file system that all nodes share. Submit it again to resume, or redo some shards
# with, say, --array=7,23.
#SBATCH --array=1-100
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
set -eu
first=${SLURM_ARRAY_TASK_MIN:-1}
count=$SLURM_ARRAY_TASK_COUNT
last=${SLURM_ARRAY_TASK_MAX:-$SLURM_ARRAY_TASK_ID}

# A whole array is as many shards as it has tasks, and notes that for a part of one to find later.
if [ $# -ge 3 ]; then
  shards=$3
elif [ "$first" -le 1 ] && [ "$((last - first))" -lt "$count" ]; then
  shards=$count
else
  shards=$(cat "$2/shards" 2>/dev/null || echo 100)
fi
mkdir -p "$2"
[ -s "$2/shards" ] || echo "$shards" >"$2/shards"
exec selsp study "$1" -o "$2" --shard "$SLURM_ARRAY_TASK_ID/$shards"
