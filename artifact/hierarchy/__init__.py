"""The sum-of-squares hierarchy for χ_{k,t}(n), reduced exactly; docs/method.md gives the mathematics."""
