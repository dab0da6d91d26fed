"""The reduced-form VAR and what follows from an impact matrix."""
