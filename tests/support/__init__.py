"""What the tests share: data, the makers of data, and independent readers of the output."""
