"""What all the products share in looking for a cure: faults, the design that is changed, and the search."""
