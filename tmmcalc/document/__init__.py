"""The note as a document: its templates, numbering and profile, and the typesetters. It knows no subject."""
