"""Drawing sheets: views arranged inside the frame."""
