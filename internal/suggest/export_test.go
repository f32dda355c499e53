package suggest

// Translations lets the tests hold the table against the library, which imports this package.
const Translations = translations
