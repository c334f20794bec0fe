"""What all tabs share: listening, limits, job pools, compiling and the hosted store."""
