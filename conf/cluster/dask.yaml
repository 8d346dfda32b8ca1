# A Dask cluster that you have started. Give one of the next two keys. TLS settings come from
# Dask's own configuration.
kind: dask
address: null  # such as tls://head:8786
scheduler_file: null
timeout: 30  # seconds to wait for the scheduler, and for its file
memory: null  # of one worker thread, such as 4GB; by default it is not checked
