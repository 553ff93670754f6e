#pragma once

#include "dispmc/adapter.hpp"
#include "dispmc/board.hpp"
#include "dispmc/check.hpp"
#include "dispmc/display.hpp"
#include "dispmc/error.hpp"
#include "dispmc/frame.hpp"
#include "dispmc/version.hpp"
