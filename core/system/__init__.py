"""What eaqcc asks of the machine that it runs on: its cores, and the encoding of its files."""
