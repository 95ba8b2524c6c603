"""What people read: lists, the report, calculation sheets and templates."""
