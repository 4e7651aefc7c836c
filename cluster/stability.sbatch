#!/usr/bin/env bash
#SBATCH --job-name=sepset
#SBATCH --cpus-per-task=1
#SBATCH --output=sepset-%A_%a.log
#
# Runs one shard of a stability run for each task of a job array. Everything after FOLDER goes to "sepset discover".
#
#   job=$(sbatch --parsable --array=1-10 stability.sbatch FOLDER table.csv --resamples 200)
#   sbatch --dependency=afterok:$job --output=merge.log --wrap='sepset merge FOLDER/shard-*.json --format json > analysis.json'
#
# To redo shard 4 of 10 alone: SHARDS=10 sbatch --array=4 stability.sbatch FOLDER table.csv --resamples 200
# SEPSET names the program, if it is not on the PATH.
set -euo pipefail

folder=${1:?Give a folder for the shards, then the arguments of sepset discover.}
shift
shard=${SLURM_ARRAY_TASK_ID:?Submit this script with --array=1-N.}
shards=${SHARDS:-$SLURM_ARRAY_TASK_MAX}
file=$folder/shard-$shard.json

mkdir -p "$folder"
# A task that is killed leaves only a .part file, which the merge does not see.
"${SEPSET:-sepset}" discover "$@" --shard "$shard/$shards" --workers "${SLURM_CPUS_PER_TASK:-1}" > "$file.part"
mv "$file.part" "$file"
