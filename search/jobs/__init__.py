"""The runner: it hands the shards of any job to an engine, and gives the results back to the job.

Nothing in this folder knows what a code, a family or a catalog is. job.py says what a job must provide.
"""
