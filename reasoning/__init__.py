"""From the DRS and a question to a verdict, by proof."""
