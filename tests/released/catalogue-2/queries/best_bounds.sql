-- The highest level solved for each k and n, and its gap to λ/k.
SELECT k, n, level, value_text, gap, tight
FROM hierarchy
QUALIFY level = max(level) OVER (PARTITION BY k, n)
ORDER BY k, n
