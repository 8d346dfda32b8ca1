# Workers as SLURM jobs. For your own site, copy this to conf/cluster/NAME.yaml in your working
# folder, keep `kind` and the lines that you change, and run with cluster=NAME.
kind: slurm
partition: null  # by default the site's
account: null
qos: null
clusters: null  # as for sbatch --clusters; by default this machine's

# Each for one job, which runs one worker a core.
cores: 4
memory: null  # such as 16GB; by default twice the estimate, and 1 GB a core at least
walltime: "01:00:00"  # or 90m, 12h, 2d
max_jobs: 10

interface: null  # the workers', such as ib0
scheduler_interface: null  # the driver's, if it differs
port: 0  # the driver's; 0 takes any free one
worker_ports: null  # such as "20000:20100"

setup: []  # shell lines, such as "module load python"
python: null  # a path, or a command such as "apptainer exec image.sif python"
extra_directives: []  # such as "--constraint=avx2"
skip_directives: []  # such as "--mem"

# For `lifesweep submit`.
driver_partition: null  # by default `partition`
driver_account: null  # by default `account`
driver_qos: null  # by default `qos`
driver_directives: null  # by default most of `extra_directives`
driver_walltime: null  # by default `walltime`
driver_cores: 1
driver_memory: 4GiB
driver_restarts: 10
