"""The characters that the network tells apart. Class 0 is everything else."""

REJECT = "\ufffd"
DIGITS = "0123456789"
LATIN = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
ACCENTED = "ÄÖÜÉÈÀÁÍÓÚÑÇäöüéèêàáâíóôúñçßµ"
# Letters that look like Latin ones are left to the context.
CYRILLIC = "БГДЖЗИЙЛПУФЦЧШЩЬЭЮЯбвгджзийклмнптфцчшщъьэюя"
PUNCTUATION = ".,-+±°'\"/:=()×%[];#&*<>_?!@"
SIGNS = "Ø↧⌴⌵□"
ALPHABET = REJECT + DIGITS + LATIN + ACCENTED + CYRILLIC + PUNCTUATION + SIGNS

# Other code points whose glyphs teach the same class.
VARIANTS = {"Ø": "Ø⌀∅ø", "-": "--–−", "'": "'’′", '"': '"”″'}


def weight(letter: str) -> float:
    """How often a character is drawn for training, against a plain letter."""
    if letter in DIGITS + "Ø":
        return 3.0
    if letter in ".,-+±°↧⌴⌵":
        return 1.5
    return 0.5 if letter in ACCENTED + CYRILLIC else 1.0
