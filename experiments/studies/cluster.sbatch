#!/bin/sh
# A study as a Slurm job array:  sbatch cluster.sbatch SPEC DIR
# DIR must be on a file system that all nodes share. Submit it again to resume.
#SBATCH --array=1-100
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
exec selsp study "$1" -o "$2" --threads "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
