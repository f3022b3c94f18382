"""The paper's measurements in exact arithmetic, the exact tests of its definitions, and seeded random instances."""
