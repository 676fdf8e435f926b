"""The leaderboard's figures beyond the AUC and the confusion matrix, one in each file."""
