"""What the paper's three methods share: chromosomes, their decoder, and a population."""
