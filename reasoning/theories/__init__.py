"""What is known without being told. Each theory is a source of premises."""
