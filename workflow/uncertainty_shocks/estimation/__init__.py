"""What all methods share: their input, and running one in a notebook or in a job."""
