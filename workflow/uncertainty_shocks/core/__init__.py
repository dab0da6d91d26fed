"""What every layer needs: errors, files, schemas, tables, compiled kernels and the job runner."""
