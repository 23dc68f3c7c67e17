"""What a word can be: its forms, classes, features and lexical entries."""
