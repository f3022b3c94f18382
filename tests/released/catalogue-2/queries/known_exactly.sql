-- Where both bounds on χ_k(n) are proved and meet.
SELECT statement, lower_rests_on, upper_rests_on
FROM theorems
WHERE equality
ORDER BY k, n
