"""From a plant's files to typed, validated tables and their rejects."""
