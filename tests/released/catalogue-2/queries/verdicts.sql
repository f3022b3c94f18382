-- How many claims there are of each class of evidence and each verdict.
SELECT evidence, verdict, count(*) AS claims
FROM claims
GROUP BY ALL
ORDER BY ALL
