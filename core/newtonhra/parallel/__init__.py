"""Where independent pieces of work run: threads, processes or a Dask cluster."""

from .cluster import ClusterError, Pool, WorkerLostError, open_pool
from .threads import core_count, ordered_map

__all__ = ["ClusterError", "Pool", "WorkerLostError", "core_count", "open_pool", "ordered_map"]
