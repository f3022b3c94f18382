"""Table II and Appendix F: the paper's own formulation of the hierarchy."""
