"""The paper's hardness proofs, as functions: one module per theorem."""
