"""Tasks, workers, the cluster and the cache. Nothing here knows of firms or models."""
