foreach(transport sim ftdi companion)
  dispmc_shell_test(conformance_${transport} conformance.bats TRANSPORT=${transport})
endforeach()

foreach(topic check docs examples formats manual run stream usage write)
  dispmc_shell_test(cli_${topic} ${topic}.bats)
endforeach()
