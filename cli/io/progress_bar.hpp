#pragma once

#include "dispmc/check.hpp"

namespace dispmc::cli {

/// A soak's progress on standard error, if that is a terminal. It erases itself.
class ProgressBar {
public:
    explicit ProgressBar(bool wanted);
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    void show(const CheckProgress& progress) const;

private:
    bool visible_;
};

}  // namespace dispmc::cli
