-- The cells that do not round to the value that the paper prints.
SELECT k, n, level, printed.value_text AS printed, hierarchy.value_text AS computed
FROM hierarchy JOIN printed USING (k, n, level)
WHERE abs(hierarchy.value - printed.value) > 5e-6 AND panel <> 'best'
ORDER BY k, n, level
