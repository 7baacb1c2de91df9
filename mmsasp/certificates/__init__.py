"""Certificates: the proofs that nothing better is possible, which partitions and allocations cannot give."""
