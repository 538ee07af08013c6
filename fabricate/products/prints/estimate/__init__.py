"""What a print measures, and the filament and time that it takes."""
