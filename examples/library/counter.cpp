// Checks a two-chip board, then counts on it: counter [DEVICE]
#include <dispmc/dispmc.hpp>
#include <iostream>
#include <string>

int main(int argc, char** argv) {
    try {
        const dispmc::Board board = dispmc::Board::from_chain("mc14489x2");
        dispmc::Display display(board, {.device = argc > 1 ? argv[1] : "ftdi"});

        const dispmc::CheckResult result = display.check();
        if (result.outcome != dispmc::Outcome::pass) {
            std::cerr << result.findings.front().description << '\n';
            return 1;
        }
        for (int count = 1; count <= 100; ++count) {
            display.show(dispmc::Frame::number(board, std::to_string(count), {.decimals = 1}));
        }
        if (const auto simulated = display.snapshot()) {
            std::cout << simulated->text << '\n';
        }
        return 0;
    } catch (const dispmc::Error& error) {
        std::cerr << error.what() << '\n';
        return error.kind() == dispmc::ErrorKind::input ? 2 : 3;
    }
}
