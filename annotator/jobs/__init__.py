"""Work done in the background. The Job row is the truth; the broker only carries its id."""
