"""What-if scenarios: overrides by filter, made to a plant's rows before they are validated and screened."""
