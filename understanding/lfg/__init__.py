"""The deep parser: a Lexical-Functional Grammar, parsed top down."""
