from understanding.languages.language import load_language

ENGLISH = load_language("en")
