"""Shells of three and four nodes, with variable thickness and six freedoms a node."""
