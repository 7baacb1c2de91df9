"""From one small file to the tables and figures of a paper: generators, sweeps and reports."""
