"""Tables, figures, findings and pages as plain data, which every front shows alike. Private."""
