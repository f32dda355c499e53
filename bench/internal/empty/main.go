// Command empty is what start-up time is compared with.
package main

func main() {}
